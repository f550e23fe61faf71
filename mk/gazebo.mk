# The real SDFormat library reads the worlds that quarry gazebo writes.
TEST_PACKAGES += libsdformat-dev
TEST_SETUP += describe-world

.PHONY: describe-world
describe-world: program = $(QUARRY_CACHE)/bin/describe-world
describe-world: cmd/quarry/internal/gazebo/testdata/describe.cc test-packages
	@mkdir -p "$(QUARRY_CACHE)/bin"
	@[[ "$(program)" -nt $< ]] || $(CXX) -std=c++17 -o "$(program)" $< \
		$$(pkg-config --cflags --libs $$(pkg-config --list-all | grep -o -m 1 '^sdformat[0-9]*'))

# A real Gazebo plays a game. Its scanners and its window can draw without a GPU.
GAZEBO_PACKAGES := iproute2 libegl1 libegl-mesa0 libgl1-mesa-dri libglx-mesa0
TEST_PACKAGES += $(GAZEBO_PACKAGES)
TEST_SETUP += gazebo-install

.PHONY: gazebo gazebo-install
gazebo: GAME ?= config/games/building.yaml
gazebo: build ## Show a hunt in Gazebo's window. GAME is a map, a game or a plan; ARGS go to quarry demo.
	@$(call install_packages,$(GAZEBO_PACKAGES))
	scripts/with-gazebo.sh bin/quarry demo "$(GAME)" --gazebo --listen off $(ARGS)

gazebo-install:
	@scripts/with-gazebo.sh
