polysetl_layer(mend USES polysetl::help)
