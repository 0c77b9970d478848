polysetl_layer(prompt USES polysetl::help)
