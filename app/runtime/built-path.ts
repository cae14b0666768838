// For the desktop shell, which imports from app alone.
export { builtPath } from "../../native-bridge/threads/built-path.js";
