# The driver stands on every layer that has been declared so far, and so on every dialect.
get_property(layers GLOBAL PROPERTY POLYSETL_LAYERS)
polysetl_layer(driver USES ${layers})
