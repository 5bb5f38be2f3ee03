#!/bin/sh
# Usage: repositories.sh   (after the demo packages are in /srv/repo)
# /srv/repo     gets the comps group rolecall-tools, and advisories for rolecall-demo 2.0 (security) and rolecall-tool 2.0 (bugfix)
# /srv/extras   rolecall-bonus 1.0 and rolecall-tool 3.0, for a repository that is disabled
# /srv/signed   rolecall-signed 1.0, signed with a throw-away key whose public half is /srv/signed/KEY
set -eu
small() { # FOLDER NAME VERSION [SPEC LINE]
  printf 'Name: %s\nVersion: %s\nRelease: 1\nSummary: Test package\nLicense: MIT\nBuildArch: noarch\n%s\n%%description\nTest package\n%%files\n' \
    "$2" "$3" "${4:-}" >/tmp/small.spec
  rpmbuild --quiet -bb --define "_rpmdir $1" /tmp/small.spec
}
small /srv/repo rolecall-tool 1.0
small /srv/repo rolecall-tool 2.0
small /srv/repo rolecall-rival 1.0 'Conflicts: rolecall-lib'
small /srv/repo rolecall-broken 1.0 'Requires: nothing-has-this'
small /srv/extras rolecall-bonus 1.0
small /srv/extras rolecall-tool 3.0
small /srv/signed rolecall-signed 1.0

GNUPGHOME=$(mktemp -d)
export GNUPGHOME
gpg --batch --quiet --passphrase '' --quick-generate-key 'Stand-in <standin@example.test>' rsa2048 sign never
gpg --armor --export >/srv/signed/KEY
rpmsign --addsign --key-id standin@example.test /srv/signed/noarch/*.rpm

cat >/tmp/comps.xml <<'XML'
<?xml version="1.0" encoding="UTF-8"?>
<comps><group><id>rolecall-tools</id><name>Rolecall Tools</name><description>Test group</description>
<default>false</default><uservisible>true</uservisible><packagelist>
<packagereq type="mandatory">rolecall-demo</packagereq><packagereq type="default">rolecall-lib</packagereq>
</packagelist></group></comps>
XML
advisory() {
  printf '<update from="standin@example.test" status="stable" type="%s" version="2.0"><id>STANDIN-%s</id><title>%s</title>' "$1" "$1" "$2"
  printf '<issued date="2025-01-01 00:00:00"/><severity>Important</severity><description>Test</description><pkglist><collection short="F43"><name>F43</name>'
  printf '<package name="%s" version="2.0" release="1" epoch="0" arch="noarch"><filename>%s-2.0-1.noarch.rpm</filename></package>' "$2" "$2"
  printf '</collection></pkglist></update>\n'
}
{ echo '<?xml version="1.0" encoding="UTF-8"?><updates>'; advisory security rolecall-demo; advisory bugfix rolecall-tool; echo '</updates>'; } >/tmp/updateinfo.xml
createrepo_c --quiet --groupfile /tmp/comps.xml /srv/repo
modifyrepo_c /tmp/updateinfo.xml /srv/repo/repodata
createrepo_c --quiet /srv/extras
createrepo_c --quiet /srv/signed
