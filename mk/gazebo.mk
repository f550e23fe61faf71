# The real SDFormat library reads the worlds that quarry gazebo writes.
TEST_PACKAGES += libsdformat-dev
TEST_SETUP += describe-world

.PHONY: describe-world
describe-world: program = $(QUARRY_CACHE)/bin/describe-world
describe-world: cmd/quarry/internal/gazebo/testdata/describe.cc test-packages
	@mkdir -p "$(QUARRY_CACHE)/bin"
	@[[ "$(program)" -nt $< ]] || $(CXX) -std=c++17 -o "$(program)" $< \
		$$(pkg-config --cflags --libs $$(pkg-config --list-all | grep -o -m 1 '^sdformat[0-9]*'))
