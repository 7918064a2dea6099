<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up values, for tests -->
<Diggs xmlns="http://diggsml.org/schemas/3" xmlns:gml="http://www.opengis.net/gml/3.2"
       xmlns:xlink="http://www.w3.org/1999/xlink">
  <samplingFeature>
    <Borehole gml:id="hole1">
      <gml:name>Forêt 1</gml:name>
      <linearReferencing>
        <LinearSpatialReferenceSystem gml:id="along1"><lrm xlink:href="lrm.xml#md_m"/></LinearSpatialReferenceSystem>
      </linearReferencing>
    </Borehole>
  </samplingFeature>
  <samplingActivity>
    <SamplingActivity gml:id="drive1">
      <samplingFeatureRef xlink:href="#hole1"/>
      <samplingLocation>
        <LinearExtent gml:id="extent1" srsName="#along1"><gml:posList>1.0 1.5</gml:posList></LinearExtent>
      </samplingLocation>
    </SamplingActivity>
  </samplingActivity>
  <measurement>
    <Test gml:id="limits1">
      <samplingFeatureRef xlink:href="#hole1"/>
      <outcome><TestResult>
        <location><PointLocation srsName="#along1"><gml:pos>1.0</gml:pos></PointLocation></location>
        <results><ResultSet>
          <parameters><PropertyParameters><properties>
            <Property index="2"><propertyClass codeSpace="codes.xml#plastic_limit">Plastic Limit</propertyClass></Property>
            <Property index="1"><propertyClass>liquid_limit</propertyClass></Property>
            <Property index="3"><propertyClass>shrinkage_limit</propertyClass><nullValue>99</nullValue></Property>
          </properties></PropertyParameters></parameters>
          <dataValues cs="," ts=" " decimal=".">64,24,99</dataValues>
        </ResultSet></results>
      </TestResult></outcome>
      <procedure><AtterbergLimitsTest/></procedure>
    </Test>
  </measurement>
  <measurement>
    <Test gml:id="grading1">
      <outcome><TestResult>
        <location xlink:href="#extent1"/>
        <results><ResultSet>
          <parameters><PropertyParameters><properties>
            <Property index="1"><propertyClass>clay_percent_5_micron</propertyClass><uom>%</uom></Property>
          </properties></PropertyParameters></parameters>
          <dataValues>61</dataValues>
        </ResultSet></results>
      </TestResult></outcome>
      <procedure><ParticleSizeTest>
        <Grading><particleSize uom="mm">0.075</particleSize><percentPassing uom="%">90</percentPassing></Grading>
      </ParticleSizeTest></procedure>
    </Test>
  </measurement>
  <measurement>
    <Test gml:id="water1">
      <samplingFeatureRef xlink:href="#hole1"/>
      <outcome><TestResult>
        <location><MultiPointLocation srsName="#along1"><gml:posList>1.0 2.0 3.0</gml:posList></MultiPointLocation></location>
        <results><ResultSet>
          <parameters><PropertyParameters><properties>
            <Property index="1"><propertyClass>water_content_natural</propertyClass><uom>%</uom></Property>
            <Property index="2"><propertyClass>dry_density</propertyClass><uom>g/cm3</uom></Property>
          </properties></PropertyParameters></parameters>
          <dataValues cs="," ts=" " decimal=".">27.5,1.55 26,1.6 25,</dataValues>
        </ResultSet></results>
      </TestResult></outcome>
    </Test>
  </measurement>
</Diggs>
