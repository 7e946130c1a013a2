// A blackline by itself.
#set document(keywords: data.keyword)
#set page(
  paper: "us-letter",
  margin: (x: data.margin * 1pt, y: 84pt),
  header: text(8.5pt)[#strong(data.heading) \ #data.legend],
  footer: context align(center, text(8.5pt, counter(page).display("1 / 1", both: true))),
)

#for part in data.body { passage(part, data.indent) }
