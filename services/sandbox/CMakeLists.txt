pkg_check_modules(libseccomp REQUIRED IMPORTED_TARGET libseccomp)
polysetl_layer(sandbox USES polysetl::report PkgConfig::libseccomp)
