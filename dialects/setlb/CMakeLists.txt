polysetl_layer(setlb USES polysetl::balm)
