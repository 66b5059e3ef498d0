export { default } from "../../../pkg/site/rest.bin?url&inline";
