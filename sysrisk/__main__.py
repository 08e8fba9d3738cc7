import sys

from sysrisk.cli.main import main

sys.exit(main())
