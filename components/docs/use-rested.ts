import { useEffect, useRef, useState } from "react";

const REST_MS = 400;

/** Follows `value` at most a few times a second, so that someone else's typing does not keep the page busy. */
export function useRested<Value>(value: Value): Value {
  const [rested, setRested] = useState(value);
  const lastChange = useRef(-Infinity);
  useEffect(() => {
    if (value === rested) return;
    const catchUp = () => {
      lastChange.current = performance.now();
      setRested(value);
    };
    const timer = setTimeout(catchUp, Math.max(0, lastChange.current + REST_MS - performance.now()));
    return () => clearTimeout(timer);
  }, [value, rested]);
  return rested;
}
