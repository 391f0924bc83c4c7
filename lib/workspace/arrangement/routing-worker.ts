import { expose } from "comlink";
import { RoutingSession } from "./routing-session";

expose(new RoutingSession());
