/* The interface between a SETL2 program and a C library that is loaded with --callout.
 *
 *     cc -shared -fPIC -o services.so services.c
 *     polysetl --callout ./services.so program.stl
 */
#ifndef POLYSETL_SETL2_CALLOUT_H
#define POLYSETL_SETL2_CALLOUT_H

#ifdef __cplusplus
extern "C" {
#endif

/* The library defines this. `callout(service, handler, strings)` calls it, and yields a copy of
 * the string that it returns, or the empty string for NULL. */
char* setl2_callout(int service, int argc, char** argv);

/* Calls the handler of the innermost `callout` with `service` and a tuple of the other arguments,
 * which are strings and end with NULL. Returns the handler's string, which lasts until the next
 * call-back, or NULL for om. If the handler fails, it does not return. */
char* setl2_callback(char* service, ...);

/* Ends the program with an error, worded as by printf. It does not return. */
void abend(char* format, ...);

#ifdef __cplusplus
}
#endif

#endif
