import { expose } from "comlink";
import { diffLines } from "./line-diff";

expose(diffLines);
