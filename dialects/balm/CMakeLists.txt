polysetl_layer(balm_dialect USES polysetl::balm)
