vars:
  text: "a \n\nb# \nc|| \n"
  break: "\n"

cases:
  - text | comment
  - text | comment(decoration='a ')
  - text | comment(decoration='  ')
  - text | comment(newline='|', prefix='|', beginning='B', end='E')
  - text | comment(newline='')
  - text | comment(prefix=break, prefix_count=2, postfix=break)
  - text | comment(postfix='', postfix_count=2)
  - text | comment('xml', beginning='', end=none)
  - text | comment(beginning=[1], prefix=1, end=true)
  - text | comment(prefix=none, prefix_count='x')
  - text | comment(prefix_count='2', postfix_count=true)
  - text | comment(prefix_count=-1, postfix_count=-1, postfix=none)
  - text | comment(postfix_count='2')
  - text | comment(postfix=1)
  - text | comment(decoration=none)
  - text | comment(newline=1)
  - text | comment('decoration')
  - text | comment('c', 'x')
  - text | comment('c', style='xml')
  - text | comment(text='x')
