polysetl_layer(grade USES polysetl::report)
