// @ts-check
// Draws the tree as it stands at one step. The page has this and player.js in one script.

/**
 * @typedef {object} TreeNode
 * @property {"rule" | "token" | "empty"} sort
 * @property {string} name
 * @property {?string} text What a token shows once it is matched.
 * @property {?number} parent
 * @property {number} born The index of the first step that shows it.
 * @property {?number} done The index of the step that expands, matches or builds it, or fails at it.
 *
 * @typedef {object} Box A node that is shown.
 * @property {TreeNode} node
 * @property {string} label
 * @property {number} width
 * @property {number} span The width that it needs with all that is below it.
 * @property {number} x Of its centre.
 * @property {number} y
 * @property {Box[]} children
 *
 * @typedef {object} Layout
 * @property {(root: Box) => void} arrange
 * @property {(parent: Box, child: Box) => string} edge The path between two boxes.
 */

// In pixels.
const CHARACTER = 7.8;
const BOX = 22;
const GAP = 6;
const LEVEL = 42;
const INDENT = 16;

/** As in a textbook, with children side by side. @type {Layout} */
const SPREAD = {
  arrange(root) {
    /** @param {Box} box */
    const below = (box) => box.children.reduce((sum, { span }) => sum + span, 0);
    const boxes = preorder(root);
    for (const box of boxes.toReversed()) box.span = Math.max(box.width + GAP, below(box));
    Object.assign(root, { x: root.span / 2, y: BOX - LEVEL });
    for (const box of boxes) {
      let left = box.x - below(box) / 2;
      for (const child of box.children) {
        Object.assign(child, { x: left + child.span / 2, y: box.y + LEVEL });
        left += child.span;
      }
    }
  },
  edge(parent, child) {
    const middle = (parent.y + child.y) / 2;
    return `M${parent.x} ${parent.y + BOX / 2}C${parent.x} ${middle} ${child.x} ${middle} ${child.x} ${child.y - BOX / 2}`;
  },
};

/** A line for each node, for a tree that is too wide to spread. @type {Layout} */
const OUTLINE = {
  arrange(root) {
    root.x = GAP - INDENT;
    for (const [line, box] of preorder(root).entries()) {
      box.y = line * (BOX + 4) - BOX / 2;
      for (const child of box.children) child.x = box.x - box.width / 2 + INDENT + child.width / 2;
    }
  },
  edge: (parent, child) => `M${parent.x - parent.width / 2 + INDENT / 2} ${parent.y}V${child.y}H${child.x}`,
};

/**
 * The layout that suits the finished tree, in a panel of this width.
 * @param {TreeNode[]} nodes
 * @param {number} width
 */
function layoutFor(nodes, width) {
  const root = forest(nodes, Infinity);
  SPREAD.arrange(root);
  return root.span <= 1.3 * width ? SPREAD : OUTLINE;
}

/**
 * Returns the drawing of the node that the parse has touched last.
 * @param {Element} svg
 * @param {TreeNode[]} nodes
 * @param {Layout} layout
 * @param {number} step
 */
function drawTree(svg, nodes, layout, step) {
  /** @type {(tag: string, attributes: Record<string, string | number>) => Element} */
  const shape = (tag, attributes) =>
    withAttributes(document.createElementNS(svg.namespaceURI, tag), attributes);
  const root = forest(nodes, step);
  layout.arrange(root);
  const boxes = preorder(root).slice(1);
  const edges = boxes.flatMap((box) => box.children.map((child) => layout.edge(box, child)));
  svg.replaceChildren(shape("path", { d: edges.join("") }));
  let latest = { done: -1, drawing: svg };
  for (const { node, label, width, x, y } of boxes) {
    const done = node.done ?? Infinity;
    const stage = done === step ? "now" : done < step ? "done" : "pending";
    const drawing = shape("g", { class: `${node.sort} ${stage}`, transform: `translate(${x} ${y})` });
    drawing.append(shape("rect", { x: -width / 2, y: -BOX / 2, width, height: BOX }));
    drawing.appendChild(shape("text", {})).append(label);
    svg.append(drawing);
    if (latest.done < done && done <= step) latest = { done, drawing };
  }
  const width = Math.max(0, ...boxes.map((box) => box.x + box.width / 2)) + GAP / 2;
  const height = Math.max(0, ...boxes.map((box) => box.y)) + BOX;
  withAttributes(svg, { width, viewBox: `0 0 ${width} ${height}`, class: layout === SPREAD ? "spread" : "" });
  return latest.drawing;
}

/**
 * The nodes that a step shows, under a root that is not drawn: several may have no parent yet.
 * @param {TreeNode[]} nodes
 * @param {number} step
 */
function forest(nodes, step) {
  /** @type {(node: TreeNode, label: string, width: number) => Box} */
  const box = (node, label, width) => ({ node, label, width, span: 0, x: 0, y: 0, children: [] });
  const root = box(nodes[0], "", 0);
  const boxes = nodes
    .filter((node) => node.born <= step)
    .map((node) => {
      const label = (node.done !== null && node.done < step ? node.text : null) ?? node.name;
      return box(node, label, label.length * CHARACTER + 14);
    });
  // Nodes are listed in the order of their birth, so the filter keeps their indices.
  for (const child of boxes) (boxes[child.node.parent ?? -1] ?? root).children.push(child);
  return root;
}

/** @param {Box} root */
function preorder(root) {
  const [order, pending] = [/** @type {Box[]} */ ([]), [root]];
  for (let box; (box = pending.pop());) {
    order.push(box);
    pending.push(...box.children.toReversed());
  }
  return order;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} attributes
 */
function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}
