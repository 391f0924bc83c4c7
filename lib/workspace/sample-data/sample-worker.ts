import { expose } from "comlink";
import { SampleSession } from "./session";

expose(new SampleSession());
