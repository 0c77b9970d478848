#include <polysetl/setl2_callout.h>
#include <stddef.h>
#include <stdio.h>

enum Service { kDescribe = 1, kCallBack, kNothing, kAbend };

char* setl2_callout(int service, int argc, char** argv) {
  static char text[100];
  switch (service) {
    case kDescribe:
      snprintf(text, sizeof text, "%d strings, ending with %s", argc, argv[argc - 1]);
      return text;
    case kCallBack:
      return setl2_callback("asked", argv[0], NULL);
    case kAbend:
      abend("the library gave up on %s", argv[0]);
      break;
    default:
      break;
  }
  return NULL;
}
