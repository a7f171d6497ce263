import { outline, px, type Box, type Drawing, type Shape, type TextShape } from "../layout/drawing.js";

/** Text that stays text in XML, without the characters that XML forbids. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An element. Attributes are escaped, and `content` must be already. */
function element(name: string, attributes: Record<string, string | number | undefined>, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? px(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

function textMarkup({ runs, x, y, size, anchor, vertical }: TextShape): string {
  const spans = runs.map(({ text, rise = 0, size }, i) => {
    const dy = (runs[i - 1]?.rise ?? 0) - rise;
    return dy ? element("tspan", { dy, "font-size": size }, escaped(text)) : escaped(text);
  });
  const transform = vertical ? `rotate(-90 ${px(x)} ${px(y)})` : undefined;
  return element("text", { x, y, transform, "font-size": size, "text-anchor": anchor }, spans.join(""));
}

/** A drawing as the text of an SVG file. */
export function paintSvg({ width, height, description, theme, shapes }: Drawing): string {
  const clips = new Map<string, string>();
  function clipTo(box: Box): string {
    // The id comes from the geometry, so that figures set in one page cannot clip each other wrongly.
    const id = `clip-${[box.left, box.top, box.right, box.bottom].map(Math.round).join("-")}`;
    clips.set(id, element("clipPath", { id }, element("path", { d: outline(box) })));
    return `url(#${id})`;
  }

  function markup(shape: Shape): string {
    if (shape.kind === "text") return textMarkup(shape);
    if (shape.kind === "group") {
      const { role, clip, transform: to } = shape;
      const transform = to && `translate(${px(to.x)} ${px(to.y)}) scale(${to.scale.toFixed(5)})`;
      return element(
        "g",
        { class: role, "clip-path": clip && clipTo(clip), transform },
        shape.shapes.map(markup).join(""),
      );
    }
    const { role, d, color, opacity, width: strokeWidth, dashes, round } = shape;
    if (strokeWidth === undefined) return element("path", { class: role, d, fill: color, "fill-opacity": opacity });
    return element("path", {
      class: role,
      d,
      fill: "none",
      stroke: color,
      "stroke-width": strokeWidth,
      "stroke-opacity": opacity,
      "stroke-dasharray": dashes?.map(px).join(" "),
      ...(round && { "stroke-linecap": "round", "stroke-linejoin": "round" }),
    });
  }

  const body = shapes.map(markup);
  const content = [element("title", {}, escaped(description)), ...clips.values(), ...body].join("\n");
  const page = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${px(width)} ${px(height)}` };
  return `${element("svg", { ...page, role: "img", "font-family": theme.font, fill: theme.text }, `\n${content}\n`)}\n`;
}
