namespace EdgeIrradiance.Station.Inputs;

/// <summary>The <c>Inputs</c> section of the configuration.</summary>
internal sealed class InputOptions
{
    public string? File { get; set; }

    public void Validate()
    {
        if (File is "")
        {
            throw new InputException("Inputs:File is empty. Name a file, or remove the setting.");
        }
    }
}
