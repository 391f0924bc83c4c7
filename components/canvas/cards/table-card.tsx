import { memo } from "react";
import { useWorkspaceState } from "@/components/workspace/context";
import { fitHeader, fitRow } from "@/lib/diagram/node-text";
import type { Row, TableNode } from "@/lib/diagram/scene-types";
import { isEditable } from "@/lib/workspace/state";
import { useCanvasState } from "../canvas-store";
import { rowMiddle } from "../hit-test";
import { colored, useEmphasis } from "./card-style";

interface RowProps {
  row: Row;
  width: number;
  lit: boolean;
  hover: boolean;
  selected: boolean;
  ports: boolean;
}

const flag = (isSet: unknown) => (isSet ? "" : undefined);

const ColumnRow = memo(function ColumnRow({ row, width, lit, hover, selected, ports }: RowProps) {
  const { name, type } = fitRow(row, width);
  return (
    <div
      className="card-row"
      data-column={row.column.name}
      data-key={row.primary ? "primary" : row.foreign ? "foreign" : row.unique ? "unique" : undefined}
      data-lit={flag(lit)}
      data-hover={flag(hover)}
      data-selected={flag(selected)}
    >
      <span data-note={flag(row.column.note)}>{name}</span>
      <span className="card-type">{row.column.notNull ? type : `${type}?`}</span>
      {ports && <i className="card-port -left-1.25" />}
      {ports && <i className="card-port -right-1.25" />}
    </div>
  );
});

export function TableCard({ node }: { node: TableNode }) {
  const emphasis = useEmphasis(node.id);
  const editable = useWorkspaceState(isEditable);
  const litRows = useCanvasState((state) => state.emphasis.rows.get(node.id));
  const hoverRow = useCanvasState(({ hover }) =>
    hover && "row" in hover && hover.node.id === node.id ? hover.row : -1,
  );
  const selectedColumn = useWorkspaceState(({ selection: [first] }) =>
    first?.kind === "column" && first.table === node.key ? first.key : undefined,
  );
  const { prefix, name } = fitHeader(node.table, node.width);
  return (
    <div className="card" data-emphasis={emphasis}>
      <div className="card-header" style={colored(node.table.color)}>
        {prefix && (
          <span className={node.table.color ? "font-normal" : "font-normal text-muted"}>{prefix}</span>
        )}
        <span data-note={flag(node.table.note)}>{name}</span>
      </div>
      {node.rows.map((row, at) => (
        <ColumnRow
          key={at}
          row={row}
          width={node.width}
          lit={!!litRows?.includes(rowMiddle(at))}
          hover={at === hoverRow}
          selected={row.column.name === selectedColumn}
          ports={editable && at === hoverRow}
        />
      ))}
      {node.footer && <div className="card-row card-footer">{node.footer}</div>}
    </div>
  );
}
