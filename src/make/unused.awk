# Prints those of `members` that `functions` do not need. Both variables are lists of words. The
# input comes from `nm -gPA`, and has lines such as "static.a[stat.o]: stat T 0 1c".

function need(symbol,    member, symbols, count, i) {
	member = definition[symbol]
	if (member == "" || member in needed)
		return
	needed[member] = 1
	count = split(references[member], symbols)
	for (i = 1; i <= count; i++)
		need(symbols[i])
}

{
	member = $1
	sub(/.*\[/, "", member)
	sub(/\]:$/, "", member)
	if ($3 == "U")
		references[member] = references[member] " " $2
	else if ($3 != "w" && $3 != "v")
		definition[$2] = member
}

END {
	count = split(functions, names)
	for (i = 1; i <= count; i++)
		need(names[i])
	count = split(members, names)
	for (i = 1; i <= count; i++)
		if (!(names[i] in needed))
			print names[i]
}
