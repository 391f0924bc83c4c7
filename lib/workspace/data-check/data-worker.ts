import { expose } from "comlink";
import { dataTasks } from "./data-tasks";

expose(dataTasks);
