/* global window, document, history */
const { dataLayer, setConsent } = window;
const $ = (id) => document.getElementById(id);
const mug = { item_id: 'mug-1', item_name: 'Stoneware mug', price: 10 };

$('banner').hidden = Boolean(localStorage.consent);
for (const [button, state] of Object.entries({ accept: 'granted', reject: 'denied' })) {
  $(button).onclick = () => {
    localStorage.consent = state;
    $('banner').hidden = true;
    setConsent('update', state);
    dataLayer.push({ event: 'consent_update' });
  };
}

$('buy').onclick = () => {
  const quantity = Number($('quantity').value);
  dataLayer.push({
    event: 'purchase',
    ecommerce: {
      transaction_id: `T${Date.now()}`,
      value: quantity * mug.price,
      currency: 'EUR',
      items: [{ ...mug, quantity }],
    },
  });
  history.pushState(null, '', '/thanks');
  $('product').hidden = true;
  $('thanks').hidden = false;
};
