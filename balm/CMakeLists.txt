polysetl_layer(balm USES polysetl::compat)
