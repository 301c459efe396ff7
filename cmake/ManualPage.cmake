# cmake -DPROGRAM=file -DSUBCOMMANDS=a,b -DVERSION=x -DPAGE=file -P ManualPage.cmake
# Turns a program's --help into its manual page, so that the two cannot differ.

# Sets `summary` to the first line of the help and `body` to the rest, in roff. `heading` is the
# macro for the help's headings.
function(convert_help heading)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  if(text MATCHES "--help-all")
    execute_process(COMMAND ${PROGRAM} ${ARGN} --help-all OUTPUT_VARIABLE text
                    COMMAND_ERROR_IS_FATAL ANY)
  endif()
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "⊕" "\\(c+" text "${text}")
  string(REGEX REPLACE "\n\\." "\n\\\\&." text "${text}")
  string(REGEX MATCH "^[^\n]*" first_line "${text}")
  string(REGEX MATCH "^(.*)\nUsage: ([^\n]*)(.*)\nExamples:\n(.*)$" matched "${text}")
  if(NOT matched)
    # A layout other than that of common/help_text.cc is no reason to stop the build.
    set(summary "${first_line}" PARENT_SCOPE)
    set(body ".SH \"${heading}\"\n.EX\n${text}.EE\n" PARENT_SCOPE)
    return()
  endif()
  set(description "${CMAKE_MATCH_1}")
  set(usage "${CMAKE_MATCH_2}")
  set(options "${CMAKE_MATCH_3}")
  set(examples "\n${CMAKE_MATCH_4}")

  # An option starts two columns in; its text follows after a gap, or deeper in on the next line.
  string(REGEX REPLACE "\n([^ \n][^\n]*):\n" "\n.SS \"\\1\"\n" options "${options}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*) *" "\n.TP\n\\\\fB\\1\\\\fR\n" options "${options}")
  string(REGEX REPLACE "\n[ \n]+" "\n" options "${options}")
  string(REPLACE ".SS \"Positionals\"" ".SS \"Arguments\"" options "${options}")
  # Indented lines are commands, and the others prose.
  string(REGEX REPLACE "((\n  [^\n]*)+)" "\n.EX\\1\n.EE" examples "${examples}")
  string(REPLACE "\n\n" "\n.PP\n" examples "${examples}")

  set(summary "${first_line}" PARENT_SCOPE)
  if(ARGN)
    set(body ".SH \"${heading}\"\n${usage}\n.PP\n${description}${options}.SS Examples${examples}"
        PARENT_SCOPE)
  else()
    set(body ".SH SYNOPSIS\n${usage}\n.SH ${heading}\n${description}${options}.SH EXAMPLES${examples}"
        PARENT_SCOPE)
  endif()
endfunction()

cmake_path(GET PROGRAM FILENAME name)
string(TOUPPER ${name} title)
convert_help(DESCRIPTION)
set(page ".TH ${title} 1 \"\" \"xnfkit ${VERSION}\" \"User Commands\"\n.nh\n.ad l\n")
string(APPEND page ".SH NAME\n${name} \\- ${summary}\n${body}")

string(REPLACE , ";" subcommands "${SUBCOMMANDS}")
foreach(subcommand IN LISTS subcommands)
  string(TOUPPER "${name} ${subcommand}" heading)
  convert_help("${heading}" ${subcommand})
  string(APPEND page "${body}")
endforeach()

set(others xnf-solve xnf-check xnf-verify xnf-trim xnf-certify xnf-cluster xnf-cubes xnf-fuzz)
list(REMOVE_ITEM others ${name})
list(JOIN others " (1),\n.BR " others)
string(APPEND page ".SH SEE ALSO\n.BR ${others} (1),\nand the manual in \\%share/doc/xnfkit.\n")
file(WRITE ${PAGE} "${page}")
