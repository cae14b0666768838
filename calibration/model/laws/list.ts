// Every force law beside the linear one. The name here is its key in studies, results and saved sets, and its flag.
export { kienzle } from "./kienzle.js";
