polysetl_layer(rules USES polysetl::core)
foreach(dialect setlb setl setl2 balm little exalt)
  polysetl_embed(polysetl_rules ${dialect}.txt)
endforeach()
