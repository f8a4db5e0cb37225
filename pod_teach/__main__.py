"""`python -m pod_teach` does the same as `pod-teach`."""

from .cli import main

raise SystemExit(main())
