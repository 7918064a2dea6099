// Lays out report.json. Its strings are only ever shown, never evaluated, so no text in it can act as markup.
#let report = json("report.json")
#let (ink, grey, rule, tint, alarm) = (rgb("1d3a4f"), luma(85), luma(200), rgb("eef2f5"), rgb("a4262c"))
#let point = float(sys.inputs.at("size", default: "1")) * 1pt

#set document(title: report.running + " – " + report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 9.5 * point, lang: "en", ligatures: false, hyphenate: false)
#set par(leading: 0.45em, spacing: 0.8em)
#set page(
  paper: report.paper,
  margin: (x: 0.75in, top: 0.8in, bottom: 0.8in),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8pt, fill: grey)
    let one-line(words) = box(height: 1.4em, inset: (top: 1.5pt), clip: true, text(bottom-edge: "descender", words))
    grid(columns: (1fr, auto), gutter: 2em, one-line(report.running), one-line(report.title))
  },
  footer: context {
    set text(size: 8pt, fill: grey)
    [Computed by Claymound. Not for construction until a licensed engineer has reviewed it.]
    h(1fr)
    [Page #counter(page).display("1 of 1", both: true)]
  },
)
#show heading: set text(size: 12.5pt, fill: ink)
#show heading: set block(above: 1.7em, below: 0.7em)
// A word too long for its cell may break anywhere.
#show regex("\S{24,}"): word => word.text.clusters().map(box).join()
// A number stays on the line of its unit.
#show regex(report.number_and_unit): box
// The underscore stays in the file, unseen, so that a search for "y_m" finds it.
#let subscripted(symbol) = {
  let (letter, index) = symbol.text.split("_")
  box(letter + text(size: 0.1pt, fill: rgb(0, 0, 0, 0), "_") + text(size: 0.75em, baseline: 0.15em, index))
}
#show regex(report.subscripted): subscripted
#let in-working = regex(report.subscripted_in_working)

// The pieces are those of notation.py.
#let piece((kind, words, parts)) = {
  let inner = parts.map(piece)
  if kind == "letter" { math.italic(symbol(words)) }
  else if kind == "word" { math.class("normal", math.upright(text(words))) }
  else if kind == "sign" { math.class(if words == "=" { "relation" } else { "binary" }, symbol(words)) }
  else if kind == "row" { inner.join() }
  else if kind == "fraction" { math.frac(..inner) }
  else if kind == "power" { math.attach(inner.first(), tr: inner.last()) }
  else if kind == "index" { math.attach(inner.first(), br: inner.last()) }
  else if kind == "root" { math.sqrt(..inner) }
  else { math.class("normal", math.lr([#symbol(words.first())#inner.first()#symbol(words.last())])) }
}

// One that is wider than its column shrinks to fit.
#let equation(pieces) = layout(room => {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let whole = box(math.equation(math.display(piece(pieces))))
  let width = measure(whole).width
  if width <= room.width { whole } else { scale(room.width / width * 100%, reflow: true, box(width: width, whole)) }
})

#let caption(words, fill: ink) = if words != "" {
  block(sticky: true, above: 1.25em, below: 0.5em, text(weight: "bold", fill: fill, words))
}

// A plain cell is a string. One in bold, or with an equation, is a dictionary.
#let shown-cell(cell, key) = {
  let words = if type(cell) == str { cell } else { cell.text }
  // A row stays on one page, unless it is too long to be sure of fitting.
  let long = words.len() > 1000 or words.split("\n").len() > 20
  table.cell(breakable: long, if type(cell) == str { words } else if "equation" in cell {
    block(below: 0.6em, equation(cell.equation))
    show in-working: subscripted
    words
  } else { strong(text(size: if key { 1.5em } else { 1em }, words)) })
}

#let shown-table(it, size) = {
  let headed = it.columns.len() > 0
  let body = {
    caption(it.caption)
    set text(size: if it.dense { 7.5pt } else { size })
    let note = text(size: 8 * point, fill: grey, it.note)
    // A footer is never split, so the last row joins the note there, and the note cannot start a page alone.
    let cells = it.cells.map(cell => shown-cell(cell, it.key))
    let last = calc.max(cells.len() - it.shares.len(), 0)
    let is-long = it.cells.slice(last).any(cell => (if type(cell) == str { cell } else { cell.text }).len() > 200)
    let footed = it.note != "" and last > 0 and not (it.short or it.key or is-long)
    let bare = (align: left, fill: none, stroke: (bottom: none), inset: (x: 0pt, top: 0.55em, bottom: 0pt))
    let foot = table.cell(colspan: it.shares.len(), ..bare, note)
    let grid = table(
      columns: it.shares.map(share => share * 1fr),
      align: (x, y) => {
        let across = if it.numeric.at(x) { right } else { left }
        across + if headed and y == 0 { bottom } else if it.key { horizon } else { top }
      },
      // Text that follows a number stands clear of it.
      inset: (x, y) => {
        let follows = x > 0 and it.numeric.at(x - 1) and not it.numeric.at(x)
        (y: if it.key { 4.5pt } else { 2.8 * point }, right: 3pt, left: if follows and not it.dense { 9pt } else { 3pt })
      },
      stroke: (x: none, y: 0.4pt + rule),
      fill: (x, y) => if headed and y == 0 or not headed and x == 0 { tint },
      ..if headed { (table.header(..it.columns.map(strong)),) },
      ..if footed { (..cells.slice(0, last), table.footer(repeat: false, ..cells.slice(last), foot)) } else { cells },
    )
    if it.key { block(stroke: 1.2pt + ink, inset: 1pt, grid) } else { grid }
    if it.note != "" and not footed { block(above: 0.55em, note) }
  }
  block(breakable: not it.short, above: 1.25em, width: 100%, body)
}

#let shown(it, size: 8pt) = {
  if it.kind == "table" {
    shown-table(it, size)
  } else if it.kind == "figure" {
    block(breakable: false, above: 1.25em, caption(it.caption) + image(it.file, width: it.inches * 1in))
  } else if it.kind == "paragraph" {
    par(if it.strong { strong(it.text) } else { it.text })
  } else if it.kind == "banner" {
    let color = rgb(it.color)
    block(width: 100%, above: 1.25em, inset: 7pt, fill: color.lighten(92%), stroke: (left: 3pt + color), {
      block(below: 0.6em, text(size: 12.5 * point, weight: "bold", fill: color, it.headline))
      it.text
    })
  } else if it.kind == "items" {
    let listed = {
      caption(it.caption, fill: if it.grave { alarm } else { ink })
      set text(size: if it.grave { 9 * point } else { size })
      enum(spacing: 0.6em, ..it.items)
    }
    if it.with_next { block(breakable: false, sticky: true, above: 1.25em, listed) } else { listed }
  } else if it.kind == "form" {
    // The last box is the tall one, beside the others.
    let (..lines, (seal, _)) = it.boxes
    block(breakable: false, above: 1.25em, caption(it.caption) + table(
      columns: (1.6fr, 1fr),
      rows: lines.map(((_, height)) => height * 1.5em),
      stroke: 0.5pt + grey,
      table.cell(x: 1, y: 0, rowspan: lines.len(), text(size: size, seal)),
      ..lines.map(((label, _)) => text(size: size, label)),
    ))
  }
}

#if report.firm != "" or report.logo != none {
  grid(
    columns: (1fr, auto),
    gutter: 1em,
    align: horizon,
    text(size: 12pt, weight: "bold", report.firm),
    if report.logo != none { image("logo.png", width: report.logo.first() * 1in) },
  )
}
#block(width: 100%, stroke: (bottom: 1pt + ink), inset: (bottom: 7pt), text(size: 17pt, fill: ink, report.title))
#for it in report.summary { shown(it, size: 8.5 * point) }

#if report.sections.len() > 0 {
  pagebreak()
  set outline.entry(fill: repeat(text(fill: grey)[.], gap: 0.3em))
  show outline.entry: set block(above: 0.9em)
  outline(title: "Contents")
}
#for section in report.sections {
  if section.new_page { pagebreak(weak: true) }
  heading(section.title)
  for it in section.blocks { shown(it) }
}
#context [#metadata(counter(page).final().first()) <pages>]
