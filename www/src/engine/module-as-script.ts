export { default as dataUrl } from "../../../pkg/tempi_bg.wasm?url&inline";
