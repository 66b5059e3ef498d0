import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./button.tsx";
import { Icon, type IconName } from "./icon.tsx";

export type MenuItem = [label: string, action: () => void];

/** A button that discloses a list of actions. It closes on Escape, and when the focus leaves it. */
export function Menu({ label, icon, items }: { label: string; icon: IconName; items: MenuItem[] }): JSX.Element {
  const [open, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const show = (shown: boolean) => {
    opener.current?.focus();
    setOpen(shown);
  };
  return (
    <div
      class="menu"
      role="none"
      onKeyDown={(event) => event.key === "Escape" && show(false)}
      onFocusOut={(event) => event.currentTarget.contains(event.relatedTarget as Node | null) || setOpen(false)}
    >
      <button ref={opener} type="button" class="button" title={label} aria-expanded={open} onClick={() => show(!open)}>
        <Icon name={icon} />
        <span class="button-label">{label}</span>
      </button>
      {open && (
        // Safari gives a clicked button no focus, and the list would close before the click.
        <ul onMouseDown={(event) => event.preventDefault()}>
          {items.map(([item, action]) => (
            <li key={item}>
              <Button
                label={item}
                onClick={() => {
                  show(false);
                  action();
                }}
              />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
