import type { JSX } from "preact";
import { memo } from "preact/compat";
import { useGradually } from "./gradual.ts";

const Row = memo(({ cells }: { cells: string[] }) => (
  <tr>
    {cells.map((cell, index) => (
      <td key={index}>{cell}</td>
    ))}
  </tr>
));

/** A picture in words. Screen readers always have it, and the toolbar shows it to everyone. */
export function Table({
  caption,
  columns,
  rows,
}: {
  caption: string;
  columns: string[];
  rows: string[][];
}): JSX.Element {
  const shown = useGradually(rows, 40, { first: 10 });
  return (
    <section class="table" aria-busy={shown !== rows}>
      <table>
        <caption>{caption}</caption>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((cells, index) => (
            <Row key={index} cells={cells} />
          ))}
        </tbody>
      </table>
    </section>
  );
}
