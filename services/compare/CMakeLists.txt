polysetl_layer(compare USES polysetl::explain)
