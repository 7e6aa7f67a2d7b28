/** The wasm of `idl-parser/`, in base64. The build puts it beside this. */
declare const wasm: string;
export default wasm;
