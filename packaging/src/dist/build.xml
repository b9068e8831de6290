<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the Debian packages and the tarball. Maven runs it, once target/ holds the jars. -->
<project name="packages" default="packages">
  <taskdef name="deb" classname="org.vafer.jdeb.ant.DebAntTask"/>

  <dirname property="dist" file="${ant.file.packages}"/>
  <property name="checkout" location="${dist}/../../.."/>
  <property name="out" location="${project.build.directory}"/>
  <property name="stage" location="${out}/stage"/>
  <property name="home" location="${stage}/common/lib/fallgate"/>
  <property name="release" value="fallgate-${project.version}"/>

  <!-- Copies a jar under its own name, without the native libraries of every platform. -->
  <macrodef name="slim">
    <attribute name="jar"/>
    <attribute name="without"/>
    <attribute name="into" default="${home}/lib"/>
    <sequential>
      <local name="name"/>
      <pathconvert property="name">
        <last><sort><fileset dir="${out}/lib" includes="@{jar}-*.jar"/></sort></last>
        <flattenmapper/>
      </pathconvert>
      <zip destfile="@{into}/${name}">
        <zipfileset src="${out}/lib/${name}" excludes="@{without}"/>
      </zip>
    </sequential>
  </macrodef>

  <macrodef name="debian">
    <attribute name="architecture"/>
    <attribute name="machine"/>
    <sequential>
      <copy todir="${stage}/control-@{architecture}">
        <fileset dir="${dist}/debian"/>
        <filterset>
          <filter token="VERSION" value="${project.version}"/>
          <filter token="ARCHITECTURE" value="@{architecture}"/>
        </filterset>
      </copy>
      <deb destfile="${out}/fallgate_${project.version}_@{architecture}.deb"
          control="${stage}/control-@{architecture}">
        <tarfileset dir="${stage}/common" prefix="usr" username="root" group="root"/>
        <tarfileset dir="${stage}/programs" prefix="usr" filemode="755" username="root" group="root"/>
        <tarfileset dir="${stage}/@{machine}" prefix="usr/lib/fallgate/lib" username="root" group="root"/>
        <tarfileset dir="${out}/native/@{machine}" prefix="usr/lib/fallgate/native" username="root" group="root"/>
        <tarfileset dir="${dist}/etc" prefix="etc/fallgate" username="root" group="root"/>
        <tarfileset dir="${dist}" includes="*.service" prefix="lib/systemd/system" username="root" group="root"/>
      </deb>
    </sequential>
  </macrodef>

  <target name="stage">
    <delete dir="${stage}"/>
    <copy file="${dist}/fallgate" todir="${stage}/programs/bin"/>
    <copy file="${dist}/share-classes" todir="${stage}/programs/lib/fallgate"/>
    <copy todir="${home}">
      <fileset file="${out}/fallgate.jar"/>
      <fileset file="${dist}/jvm.sh"/>
      <fileset dir="${checkout}"
          includes="rules/default/** rules/profiles/** rules/examples/** models/trained/**"/>
    </copy>
    <copy todir="${home}/lib">
      <fileset dir="${out}/lib"
          excludes="onnxruntime-* sqlite-jdbc-* junixsocket-native-* jna-* bluetooth-manager-tinyb-*"/>
    </copy>
    <copy todir="${stage}/common/share/doc/fallgate">
      <fileset dir="${checkout}" includes="README.md LICENSE* docs/**"/>
    </copy>
    <copy file="${checkout}/docs/licences.md" tofile="${stage}/common/share/doc/fallgate/copyright"/>
    <slim jar="onnxruntime" without="ai/onnxruntime/native/ _manifest/"/>
    <slim jar="sqlite-jdbc" without="org/sqlite/native/"/>
    <slim jar="junixsocket-native-common" without="lib/ META-INF/native-image/"/>
    <slim jar="jna" without="**/*jnidispatch.*"/>
    <!-- TinyB has no arm64 build. Its x86-64 one stays in the jar, for the child JVM that uses it. -->
    <slim jar="bluetooth-manager-tinyb" without="native/" into="${stage}/aarch64"/>
    <slim jar="bluetooth-manager-tinyb" without="native/arm/ native/linux/x86_32/" into="${stage}/x86_64"/>
  </target>

  <target name="packages" depends="stage">
    <parallel failonany="true">
      <debian architecture="arm64" machine="aarch64"/>
      <debian architecture="amd64" machine="x86_64"/>
      <tar destfile="${out}/${release}-linux.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="${stage}/common" prefix="${release}"/>
        <tarfileset dir="${stage}/programs" prefix="${release}" filemode="755"/>
        <tarfileset dir="${stage}/x86_64" prefix="${release}/lib/fallgate/lib"/>
        <tarfileset dir="${out}/native" includes="*/*.so" prefix="${release}/lib/fallgate/native"/>
        <tarfileset dir="${dist}" includes="*.service" prefix="${release}/share/fallgate"/>
      </tar>
    </parallel>
    <delete dir="${stage}"/>
  </target>
</project>
