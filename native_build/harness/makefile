# Builds ipamir_py for the IPAMIR harness, with GCC or Clang.

ARCHIVE = libipamiripamir_py.a
NEEDED_FLAGS = @FLAGS@

all: $(ARCHIVE)

$(ARCHIVE): @SOURCES@
	$(CXX) $(NEEDED_FLAGS) $(CXXFLAGS) -c csrc/library.cpp -o library.o
	rm -f $@
	$(AR) rcs $@ library.o
	rm library.o

clean:
	rm -f $(ARCHIVE) library.o

.PHONY: all clean
