export { default } from "../../../pkg/site/first.wasm?url&inline";
