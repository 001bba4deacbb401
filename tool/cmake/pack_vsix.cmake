# A script for Vsix.cmake: copies SOURCE to STAGE, adds its libraries with NPM, and zips it as VSIX.

file(REMOVE_RECURSE "${STAGE}" "${VSIX}")
file(COPY "${SOURCE}/" DESTINATION "${STAGE}/extension" PATTERN "*.in" EXCLUDE)
execute_process(
  COMMAND "${NPM}" ci --prefer-offline --ignore-scripts --no-audit --no-fund --no-bin-links
    --no-update-notifier --fetch-retries=0
  WORKING_DIRECTORY "${STAGE}/extension" TIMEOUT 60
  RESULT_VARIABLE status OUTPUT_QUIET ERROR_VARIABLE errors)
if(NOT status EQUAL 0)
  message(WARNING "No extension for VS Code: npm could not fetch its library. "
    "To try again, remove ${STAGE} and build.\n${errors}")
  file(TOUCH "${STAGE}/tried")
  return()
endif()

file(READ "${SOURCE}/package.json" package)
foreach(field name version publisher displayName description)
  string(JSON ${field} GET "${package}" ${field})
endforeach()
configure_file("${SOURCE}/extension.vsixmanifest.in" "${STAGE}/extension.vsixmanifest" @ONLY)
file(WRITE "${STAGE}/[Content_Types].xml" [[<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
]])
execute_process(
  COMMAND "${CMAKE_COMMAND}" -E tar cf "${VSIX}" --format=zip
    "[Content_Types].xml" extension.vsixmanifest extension
  WORKING_DIRECTORY "${STAGE}" COMMAND_ERROR_IS_FATAL ANY)
file(TOUCH "${STAGE}/tried")
