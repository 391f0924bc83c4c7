"use client";
import { Moon, Sun } from "lucide-react";
import { IconButton } from "./button";
import { Menu, MenuChoices } from "./menu";
import { chooseTheme, useTheme, type ThemeChoice } from "./theme";

const CHOICES: { value: ThemeChoice; label: string }[] = [
  { value: "system", label: "Follow the system" },
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
];

export function ThemeMenu() {
  const { choice, theme } = useTheme();
  return (
    <Menu trigger={<IconButton label="Theme" icon={theme === "dark" ? Moon : Sun} />}>
      <MenuChoices value={choice} choices={CHOICES} onChange={chooseTheme} />
    </Menu>
  );
}
