# The live page is tested in headless Chromium. Ubuntu has it only as a snap, under another name.
ifeq ($(shell command -v chromium chromium-browser google-chrome),)
TEST_PACKAGES += $(if $(shell grep -sx ID=ubuntu /etc/os-release),chromium-browser,chromium)
endif
