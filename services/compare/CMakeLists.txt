polysetl_layer(compare USES polysetl::sandbox)
