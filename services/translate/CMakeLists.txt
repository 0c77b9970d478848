polysetl_layer(translate USES polysetl::report polysetl::rules)
foreach(file setl-values setl-text setl-patterns setl-streams setlb-values setlb-kinds setlb-library)
  polysetl_embed(polysetl_translate library/${file}.txt)
endforeach()
