# Long runs of the daemon, which print the figures of docs/operations.md and docs/slurm.md.
QUEUE_CAMPAIGNS = kills ensemble scaling latency cost listing caps

.PHONY: $(QUEUE_CAMPAIGNS:%=campaign-%)
$(QUEUE_CAMPAIGNS:%=campaign-%): campaign-%: $(BUILD)/gemflow
	@deploy/install-deps build test $(if $(filter ensemble cost,$*),slurm)
	@GEMFLOW_BIN=$(abspath $(BUILD))/gemflow node tests/campaigns/$*.js

campaign-listing: $(BUILD)/tests/campaigns/fill
campaign-listing: export GEMFLOW_FILL = $(abspath $(BUILD))/tests/campaigns/fill
