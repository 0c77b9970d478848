polysetl_layer(explain USES polysetl::help)
