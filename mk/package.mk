ARCHITECTURES := amd64 arm64

.PHONY: package package-source package-tools test-package

package: package-source $(addprefix package-for-,$(ARCHITECTURES)) ## Build the source archive in dist/, and a .deb and a tarball for each of ARCHITECTURES.

package-source: ## Write only the source archive, for colcon.
	@scripts/find-go.sh go >/dev/null
	@scripts/package-source.sh dist

test-package: package ros-packages python-env-jazzy ## Try the packages in clean Debian roots, and under qemu-user. Needs root.
	@$(call install_packages,iproute2 qemu-user)
	@scripts/test-package.sh dist
	@scripts/test-source-package.sh dist "$(call python_env,jazzy)"

package-tools:
	@$(call install_packages,binutils clang debian-archive-keyring lld mmdebstrap patchelf pkg-config)

package-for-%: package-tools
	@scripts/sysroot.sh $* "$(QUARRY_CACHE)/sysroot/$*"
	@scripts/package.sh $* "$(QUARRY_CACHE)/sysroot/$*" dist
