import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

/** A message from the core, in which backticks mark source text. */
export function Prose({ text }: { text: string }): JSX.Element {
  return (
    <>
      {text.split(/`([^`]*)`/).map((part, index) =>
        index % 2 ? (
          <code key={index} class="quoted">
            {part}
          </code>
        ) : (
          part
        ),
      )}
    </>
  );
}

interface NoticeProps {
  text: string;
  tone?: "error" | "warning" | "pending";
  children?: ComponentChildren;
}

export function Notice({ text, tone = "pending", children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <Icon name="info" />
      <p>
        <Prose text={text} />
      </p>
      {children}
    </div>
  );
}

/** What stands in a panel that has no picture. */
export function Hint({ text, children }: { text: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="hint">
      <Icon name="brand" />
      <p>
        <Prose text={text} />
      </p>
      {children}
    </div>
  );
}

export function Badge({
  tone,
  icon,
  children,
}: {
  tone: string;
  icon: IconName;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <span class={`badge ${tone}`}>
      <Icon name={icon} />
      <span class="word">{children}</span>
    </span>
  );
}
