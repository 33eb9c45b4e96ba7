import pytest
import trustme


@pytest.fixture(scope="session")
def volumes(tmp_path_factory):
    """The pods' volumes, laid out as the kubelet does: each file is a link through `..data`."""
    root, authority = tmp_path_factory.mktemp("volumes"), trustme.CA()
    issued = authority.issue_cert("lifecalc.example.com")
    contents = {
        "tables": {"own.csv": b"age,qx\n60,0.1\n61,0.2\n62,1\n"},
        "tls": {
            "ca.crt": authority.cert_pem.bytes(),
            "tls.crt": issued.cert_chain_pems[0].bytes(),
            "tls.key": issued.private_key_pem.bytes(),
        },
    }
    for volume, files in contents.items():
        (root / volume / "..2026_01_01").mkdir(parents=True)
        (root / volume / "..data").symlink_to("..2026_01_01")
        for name, content in files.items():
            (root / volume / "..data" / name).write_bytes(content)
            (root / volume / name).symlink_to(f"..data/{name}")
    return root
