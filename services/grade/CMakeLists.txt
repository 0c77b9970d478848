polysetl_layer(grade USES polysetl::sandbox)
