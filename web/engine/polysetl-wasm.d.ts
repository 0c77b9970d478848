// The script that Emscripten generates beside the module. A bundler is told where it is.
declare module "polysetl-wasm" {
  const makeRuntime: import("./host.ts").MakeRuntime;
  export default makeRuntime;
}
