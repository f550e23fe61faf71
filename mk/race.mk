# The tests that set goroutines against each other run once more, under the race detector.
# It slows them tenfold, so the rest are left out: most have only one goroutine.
TEST_STEPS += $(if $(ARGS),,test-race)

RACE_PACKAGES := ./internal/ros ./nodes ./nodes/internal/viewer ./strategy ./strategy/internal/search
RACE_TESTS := Spin|Flood|ClosedNode|LateSubscriber|OneSender|SimulatedTimeFollows|StatusIsRepeated|LogsGo
RACE_TESTS := $(RACE_TESTS)|Heartbeat|NeverBlocks|ViewerPublishes|CommandsComeOnly
RACE_TESTS := $(RACE_TESTS)|AFaultInASearch|PanicsAnywhere|PlayIsRepeatable

# GOFLAGS also reaches the quarry that tests build, so that a race in a node's process ends that process.
.PHONY: test-race
test-race: build-packages ## Run the concurrent packages' tests under the race detector.
	GOFLAGS="$$GOFLAGS -race" GORACE=halt_on_error=1 go test -count=1 -timeout=8m -run '$(RACE_TESTS)' $(RACE_PACKAGES)
