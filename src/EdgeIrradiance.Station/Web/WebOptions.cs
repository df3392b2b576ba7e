namespace EdgeIrradiance.Station.Web;

/// <summary>The <c>Web</c> section of the configuration.</summary>
internal sealed class WebOptions
{
    public string? Url { get; set; }

    public void Validate()
    {
        if (Url is "")
        {
            throw new InputException("Web:Url is empty. Give an address, or remove the setting.");
        }
    }
}
