import { expose } from "comlink";
import { AnalysisSession } from "./session";

expose(new AnalysisSession());
