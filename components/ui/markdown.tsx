"use client";
import { Component, memo, type ReactNode } from "react";
import { useModule } from "./use-module";

const load = () => import("./markdown-renderer");

/** Emphasis that is nested thousands deep overflows the stack, and must not take the page with it. */
class Guard extends Component<{ fallback: ReactNode; children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });

  override render() {
    return this.state.failed ? this.props.fallback : this.props.children;
  }
}

/** Someone's Markdown. It shows as plain text until the code that renders it has come. */
export const Markdown = memo(function Markdown({ text }: { text: string }) {
  const { module } = useModule(load);
  const plain = <p className="wrap-anywhere whitespace-pre-wrap">{text}</p>;
  if (!module) return plain;
  return (
    <Guard key={text} fallback={plain}>
      <module.MarkdownRenderer text={text} />
    </Guard>
  );
});
