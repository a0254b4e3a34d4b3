# Needs only Python 3.11 or later, and make. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

KERNELS := $(shell find src -name '*.pyx')
HEADERS := $(shell find src -name '*.pxd')
KERNEL_TESTS := $(addprefix tests/,census/test_lines.py cliques cliquewidth core decompositions formats/tabular formats/text \
	hunting proofs search simplify treewidth witnesses)
SANITIZED = PYTHONPATH=build/sanitized/lib PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
	LD_PRELOAD="$(shell $(CC) -print-file-name=libasan.so) $(shell $(CC) -print-file-name=libstdc++.so)"

.PHONY: example test test-arm test-windows compile-macos lint checked sanitize fuzz test-long lowest package-check benchmarks

example: .venv/installed
	$(BIN)/cliquecolor solve examples/petersen.gr --method treewidth --decomposition examples/petersen.td

# One test takes a graph of igraph, which is under the GPL and so is no dependency, not even an optional one.
test: .venv/installed-dev
	$(BIN)/python -m pip install -q igraph
	$(BIN)/pytest -q -n auto

test-long: .venv/installed-dev
	$(BIN)/python -m tests.model --minutes $(or $(MINUTES),60)

# Emulation is slow, so Arm runs only the tests of the kernels unless TESTS= names others.
test-arm: $(BIN)/python-zig
	$(BIN)/python .ci/cross.py arm -q $(or $(TESTS),-m "not thousands" $(KERNEL_TESTS))

# The manual's shell examples are written for bash.
test-windows: $(BIN)/python-zig
	$(BIN)/python .ci/cross.py windows -q $(or $(TESTS),-m "not thousands" -k "not shell_examples" tests)

compile-macos: $(BIN)/python-zig
	$(BIN)/python .ci/cross.py macos

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(KERNELS) $(HEADERS)
	$(BIN)/mypy
	$(BIN)/stubtest --mypy-config-file pyproject.toml $(subst /,.,$(KERNELS:src/%.pyx=%))
	$(BIN)/python .ci/check_imports.py

checked: build-checked
	PYTHONPATH=build/checked/lib $(BIN)/pytest -q -n auto -m "not thousands" $(KERNEL_TESTS)

# AddressSanitizer ends a process that reaches its cap on memory, so the test of that cap is left out.
sanitize: build-sanitized
	$(SANITIZED) $(BIN)/pytest -q -n auto tests -k "not test_a_child_keeps_to_its_memory"

fuzz: build-sanitized
	$(SANITIZED) $(BIN)/python -m tests.fuzz_kernels $(or $(ROUNDS),1000000)

build-%: .venv/installed-dev
	CLIQUECOLOR_BUILD=$* $(BIN)/python setup.py -q build --build-base build/$* --build-lib build/$*/lib

lowest: $(BIN)/pyproject-build
	$(BIN)/python .ci/check_package.py lowest

package-check: $(BIN)/pyproject-build
	$(BIN)/python .ci/check_package.py $(PACKAGES)

benchmarks: .venv/installed-benchmarks
	$(BIN)/python -m benchmarks $(if $(CORPUS),--corpus $(CORPUS))

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(BIN)/pyproject-build: | $(BIN)/python
	$(BIN)/python -m pip install -q build

$(BIN)/python-zig: | .venv/installed-dev
	$(BIN)/python -m pip install -q ziglang

# Only the kernels that changed are built again.
.venv/installed: pyproject.toml setup.py $(KERNELS) $(HEADERS) | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/installed-%: pyproject.toml setup.py $(KERNELS) $(HEADERS) | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	$(BIN)/python -m compileall -q src
	touch $@

.PRECIOUS: .venv/installed-%
