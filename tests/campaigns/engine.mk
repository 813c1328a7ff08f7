# Random cases against the engine's invariants, for docs/validation.md.
.PHONY: campaign-random
campaign-random: $(BUILD)/gemflow
	@GEMFLOW_BIN=$(abspath $(BUILD))/gemflow node tests/campaigns/random.js

# A pressure well against Thiem's rate, for docs/validation.md.
.PHONY: campaign-wells
campaign-wells: $(BUILD)/tests/campaigns/wells
	@$<
