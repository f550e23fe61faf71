ARCHITECTURES := amd64 arm64

.PHONY: package package-tools test-package

package: $(addprefix package-for-,$(ARCHITECTURES)) ## Build a .deb and a tarball in dist/, for each of ARCHITECTURES.

test-package: package ## Try the packages in a clean Debian root, and under qemu-user. Needs root.
	@$(call install_packages,iproute2 qemu-user)
	@scripts/test-package.sh dist

package-tools:
	@$(call install_packages,binutils clang debian-archive-keyring lld mmdebstrap patchelf pkg-config)

package-for-%: package-tools
	@scripts/sysroot.sh $* "$(QUARRY_CACHE)/sysroot/$*"
	@scripts/package.sh $* "$(QUARRY_CACHE)/sysroot/$*" dist
