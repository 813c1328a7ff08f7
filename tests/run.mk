# The suites that tests/run.js runs, and the linters.
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*_test.c))
WIRE_TESTS = $(wildcard tests/wire/*.test.js)
TESTS ?= $(wildcard tests/browser/*.test.js) $(WIRE_TESTS) $(UNIT_TESTS) \
	$(wildcard tests/deploy/*.test.js tests/source/*.test.js)
RUN_TESTS = GEMFLOW_BIN=$(abspath $(BUILD))/gemflow node tests/run.js

# Linked dynamically beside ASan, GCC's UBSan ignores log_path, and a worker's report would be lost.
SANITIZED = BUILD=$(BUILD)/sanitized LDFLAGS='-static-libasan -static-libubsan' \
	CFLAGS='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all'

# Where deploy/install-deps puts Node.js if the machine's own is too old.
export PATH := $(CURDIR)/build/node/bin:$(PATH)

.PHONY: test test-sanitized test-slurm suite lint
test:
	@deploy/install-deps build test
	@$(MAKE) -s $(PARALLEL) suite

test-sanitized:
	@deploy/install-deps build test
	@GEMFLOW_SANITIZED=1 $(MAKE) -s $(PARALLEL) $(SANITIZED) suite \
		$(if $(filter file,$(origin TESTS)),TESTS='$$(WIRE_TESTS) $$(UNIT_TESTS)')

test-slurm:
	@deploy/install-deps build test slurm
	@JOBS=1 $(MAKE) -s $(PARALLEL) suite TESTS='$(wildcard tests/slurm/*.test.js)'

suite: $(BUILD)/gemflow $(TESTS) $(if $(filter tests/deploy/%,$(TESTS)),libraries $(BUILD)/tools/describe)
	@$(RUN_TESTS) $(TESTS)

lint:
	@deploy/install-deps build lint
	@C_FLAGS='$(REQUIRED) $(CFLAGS) -idirafter engine' .ci/lint $(FILES)
