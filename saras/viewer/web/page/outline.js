// A tree laid out in rows, as its YAML reads. A node shares its row with its only child, so that
// decorators and subtrees add no depth.

const LONGEST_CHAIN = 52; // letters, of which a node's icon takes four
const MODIFIERS = ["while", "retry"]; // their names say more than their kinds do

class TreeNode {
  children = [];

  constructor(description, number, parent) {
    Object.assign(this, description, { number, parent });
    parent?.children.push(this);
  }

  get kindShown() {
    return this.name === this.kind || MODIFIERS.includes(this.name) ? "" : this.kind;
  }

  get width() {
    return this.kindShown.length + this.name.length + 4;
  }

  /** From the root down. */
  ancestors() {
    return this.parent ? [...this.parent.ancestors(), this.parent] : [];
  }

  /** Those that would, if they were folded. */
  rowsThatHideIt() {
    const above = this.ancestors().map(({ row }) => row).filter((row) => row !== this.row);
    return this.row.nodesShown(false).includes(this) ? above : [...above, this.row];
  }
}

class Row {
  constructor(head, parent) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.nodes = [head];
    for (let width = head.width; this.tail.children.length === 1; ) {
      const [child] = this.tail.children;
      width += child.width;
      if (width > LONGEST_CHAIN) break;
      this.nodes.push(child);
    }
    for (const node of this.nodes) node.row = this;
    this.children = this.tail.children.map((child) => new Row(child, this));
    this.size = this.children.reduce((sum, row) => sum + row.size, this.nodes.length);
  }

  get head() {
    return this.nodes[0];
  }

  get tail() {
    return this.nodes.at(-1);
  }

  /** Folded, a row stops at the subtree that it calls. */
  nodesShown(open) {
    const call = this.nodes.findIndex((node) => node.category === "subtree");
    return open || call < 0 || !this.children.length ? this.nodes : this.nodes.slice(0, call + 1);
  }
}

export class Outline {
  nodes = [];

  constructor(tree) {
    this.tree = tree;
    for (const [number, description] of tree.nodes.entries()) {
      this.nodes.push(new TreeNode(description, number, this.nodes[description.parent] ?? null));
    }
    [this.root] = this.nodes;
    this.top = new Row(this.root, null);
  }

  /** The rows that no fold hides, each with its place in the list and its parent's. */
  lines(isOpen) {
    const lines = [];
    const add = (row, parent) => {
      const line = { row, parent, index: lines.length, open: isOpen(row) };
      lines.push(line);
      if (line.open) for (const child of row.children) add(child, line);
    };
    add(this.top, null);
    return lines;
  }

  find(words) {
    const wanted = words.trim().toLowerCase();
    const matches = (node) => `${node.name} ${node.kind}`.toLowerCase().includes(wanted);
    return wanted ? this.nodes.filter(matches) : [];
  }
}
