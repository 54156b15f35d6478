"""Times one peer on one thread and prints what it measured as JSON: python -m peers DATA FOLDER TASK PEER."""

import json
import sys
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

from . import Folders

data, folder, task, name = sys.argv[1:]
peers = import_module(f"peers.{task}").PEERS
with threadpool_limits(1):
    print(json.dumps(peers[name](Folders(Path(data), Path(folder)))))
