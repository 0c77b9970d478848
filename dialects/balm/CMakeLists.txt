polysetl_layer(balm_dialect USES polysetl::balm)
# The rooms are small, so they build fastest as one unit.
set_target_properties(polysetl_balm_dialect PROPERTIES UNITY_BUILD_MODE BATCH UNITY_BUILD_BATCH_SIZE 0)
