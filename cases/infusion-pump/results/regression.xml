<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="occlusion" tests="4" failures="0" errors="0" skipped="1">
  <testcase classname="occlusion" name="lowest_flow_rate"/>
  <testcase classname="occlusion" name="highest_flow_rate"/>
  <testcase classname="occlusion" name="blockage_during_bolus"/>
  <testcase classname="occlusion" name="blockage_on_flat_battery"><skipped message="needs the battery rig"/></testcase>
</testsuite>
