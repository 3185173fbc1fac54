# embed_text(TARGET PREFIX FILE...) compiles each file into TARGET as a C string, named like
# PREFIX_STYLE_CSS. To do that at build time, it runs this same file as a script.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ ${INPUT} hex HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes ${hex})
  file(WRITE ${OUTPUT} "const char ${SYMBOL}[] = {${bytes} 0};\n")
  return()
endif()

function(embed_text target prefix)
  foreach(input IN LISTS ARGN)
    get_filename_component(name ${input} NAME)
    string(MAKE_C_IDENTIFIER ${prefix}_${name} symbol)
    string(TOUPPER ${symbol} symbol)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${CMAKE_COMMAND} -DINPUT=${input} -DOUTPUT=${output} -DSYMBOL=${symbol}
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${input}
      VERBATIM)
    target_sources(${target} PRIVATE ${output})
  endforeach()
endfunction()
