# The environment in .venv is created on first use. To use another: make PYTHON=/path/to/python
PYTHON ?= python3
NATIVE = $(PYTHON) -m native_build

.PHONY: release static checked shims asan tsan clean

release:
	@$(NATIVE) release

static:
	@$(NATIVE) release --static

checked asan tsan:
	@$(NATIVE) $@

shims:
	@$(NATIVE) checked --shims

clean:
	rm -rf build dist ipamir_py/lib ipamir_py/include
