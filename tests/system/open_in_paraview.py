"""For pvpython: prints a line of JSON for each file, with its times and its integrals at the last."""

import json
import sys

from paraview import servermanager, simple

for name in sys.argv[1:]:
    reader = simple.OpenDataFile(name)
    times = list(getattr(reader, "TimestepValues", None) or [])
    integrals = simple.IntegrateVariables(Input=reader)
    integrals.UpdatePipeline(*times[-1:])
    data = servermanager.Fetch(integrals)
    found = {"times": times}
    for arrays in (data.GetPointData(), data.GetCellData()):
        for index in range(arrays.GetNumberOfArrays()):
            found[arrays.GetArrayName(index)] = arrays.GetArray(index).GetComponent(0, 0)
    print(json.dumps(found))
