namespace EdgeIrradiance.Series;

/// <summary>Collects rows in time order. A column other than GHI exists only once a row has a value for it.</summary>
internal sealed class SeriesBuilder
{
    private readonly float[]?[] columns = new float[]?[IrradianceSeries.QuantityCount];
    private long[] times;

    public SeriesBuilder(int capacity = 256)
    {
        times = new long[Math.Max(capacity, 1)];
        columns[(int)Quantity.Ghi] = new float[times.Length];
    }

    public int Count { get; private set; }

    public void Add(in SeriesRow row)
    {
        if (Count == times.Length)
        {
            Grow();
        }

        times[Count] = row.Time;
        Set(Quantity.Ghi, row.Ghi);
        Set(Quantity.Dni, row.Dni);
        Set(Quantity.Dhi, row.Dhi);
        Set(Quantity.TempAir, row.TempAir);
        Set(Quantity.WindSpeed, row.WindSpeed);
        Count++;
    }

    /// <summary>Hands the rows over; the builder must not be used afterwards.</summary>
    public IrradianceSeries Build(int stepSeconds) => new(stepSeconds, Count, times, columns);

    private void Set(Quantity quantity, float value)
    {
        ref float[]? column = ref columns[(int)quantity];
        if (column is null)
        {
            if (float.IsNaN(value))
            {
                return;
            }

            column = new float[times.Length];
            column.AsSpan(0, Count).Fill(float.NaN);
        }

        column[Count] = value;
    }

    private void Grow()
    {
        int capacity = times.Length + (times.Length / 2) + 1;
        Array.Resize(ref times, capacity);
        for (int quantity = 0; quantity < columns.Length; quantity++)
        {
            if (columns[quantity] is not null)
            {
                Array.Resize(ref columns[quantity], capacity);
            }
        }
    }
}
