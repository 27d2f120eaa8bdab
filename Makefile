# Each target sets up what it needs in .venv. To use an environment of your own instead, install
# ".[dev]" in it and run `make PYTHON=/its/bin/python`.
ifndef PYTHON
PYTHON = .venv/bin/python
BUILD_TOOLS = .venv/has-build
WHEEL_TOOLS = .venv/has-wheels
DEV_TOOLS = .venv/has-dev
endif

NATIVE = $(PYTHON) -m native_build
PYTEST = $(PYTHON) -m pytest -q -n 2 --dist loadgroup
APPS = $(addprefix build/apps/,first replay cluster pareto)
APP_FLAGS = -O2 -Wall -Wextra $$($(PYTHON) -m ipamir_py config --cflags --libs)

PLATFORMS = clang linux-x86_64 linux-aarch64 windows macos-x86_64 macos-arm64

.PHONY: release static checked asan tsan wheel apps demo benchmark options-page clean
.PHONY: test lint test-release test-checked test-native
.PHONY: test-threads test-planted-bugs test-install test-platforms
.NOTPARALLEL:

# ---- Building ----

release static: $(BUILD_TOOLS)
	@$(NATIVE) release --package ipamir_py

checked asan tsan: $(BUILD_TOOLS)
	@$(NATIVE) $@

wheel: $(WHEEL_TOOLS)
	IPAMIR_PLATFORM=$(PLATFORM) $(PYTHON) -m build --wheel --no-isolation

apps: $(APPS)

build/apps/%: apps/%.c | release
	@mkdir -p $(@D)
	$(CC) -std=c99 $< $(APP_FLAGS) -o $@

build/apps/%: apps/%.cpp $(wildcard apps/*.h) | release
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $< $(APP_FLAGS) -o $@

# The model-based tester is compiled once, and linked with each variant of the library.
MODEL_OBJECTS = $(patsubst tests/%.cpp,build/%.o,$(wildcard tests/model/*.cpp))
SANITIZE_asan = -fsanitize=address,undefined
SANITIZE_tsan = -fsanitize=thread
.SECONDARY: $(MODEL_OBJECTS)

# With tail calls, the leak checker sees who calls the tester's malloc, and excuses the loader.
build/model/%.o: tests/model/%.cpp $(wildcard tests/model/*.h include/*.h)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O1 -foptimize-sibling-calls -g1 -Wall -Wextra -Iinclude -c $< -o $@

build/%/model_tester: $(MODEL_OBJECTS) | %
	$(CXX) $(SANITIZE_$*) $^ -pthread -L$(@D) -lipamir '-Wl,-rpath,$$ORIGIN' -o $@

.venv/has-%: pyproject.toml
	test -d .venv || python3 -m venv .venv
	@echo "Installing into .venv and compiling the library. The first time takes a minute or two."
	$(PYTHON) -m pip install --quiet --no-compile --disable-pip-version-check --editable ".[$*]"
	@# A peer. Its dependencies are large, and its library needs none of them.
	test $* != dev || $(PYTHON) -m pip install --quiet --disable-pip-version-check --no-deps paramita-defaults
	@touch $@ .venv/has-build

options-page: $(DEV_TOOLS) release
	PYTHONPATH=.:tests $(PYTHON) tests/project/test_options_page.py

clean:
	rm -rf build dist ipamir_py/lib ipamir_py/include ipamir_py/_bindings.py

# ---- Running ----

# Like every MaxSAT solver, replay exits with 30 when its last answer is optimal.
demo: build/apps/replay build/apps/cluster
	build/apps/replay apps/inputs/depots.wcnfi || test $$? = 30
	build/apps/cluster apps/inputs/customers.txt

benchmark: $(DEV_TOOLS) release
	$(PYTHON) -m benchmarks --save build/benchmark.json

# ---- Testing ----

# The linters and the tester's compilation leave a core idle, so they go side by side.
test: $(DEV_TOOLS)
	$(MAKE) --no-print-directory $(MODEL_OBJECTS) & $(MAKE) --no-print-directory lint && wait $$!
	$(MAKE) --no-print-directory test-release test-checked test-native

lint: $(DEV_TOOLS)
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check --quiet
	$(PYTHON) -m mypy
	$(PYTHON) -m mypy --platform win32 --no-warn-unused-ignores ipamir_py native_build
	find -H ipamir_py tests -name '*.pyx' -o -name '*.pxd' \
	    | PATH="$(abspath $(dir $(PYTHON))):$$PATH" xargs -n 60 -P 2 cython-lint

test-release: $(DEV_TOOLS) release checked
	$(PYTEST) -m "not native and not platform"

test-checked: $(DEV_TOOLS) checked
	IPAMIR_LIBRARY=$(CURDIR)/build/checked/libipamir.so $(PYTEST) -m "not release_only and not native and not platform"

test-native: $(DEV_TOOLS) release $(foreach variant,checked asan,build/$(variant)/model_tester)
	$(PYTEST) -m native -k "not threads"

test-threads: $(DEV_TOOLS) release build/tsan/model_tester
	$(PYTEST) -m native -k threads

test-planted-bugs: $(DEV_TOOLS) release build/checked/model_tester
	$(PYTHON) -m tests.planted_bugs

test-install: $(DEV_TOOLS) release
	$(PYTHON) -m pytest -q --slow tests/project/test_installation.py

test-platforms: $(addprefix test-platform-,$(PLATFORMS))

test-platform-%: $(DEV_TOOLS) release
	$(PYTHON) -m pytest -q -m platform tests/platforms -k $*
